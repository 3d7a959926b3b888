"""A heading taken apart into words, each replaced by what it means. English and German, short forms included."""

import re
from functools import lru_cache

from planner_gui.importing.tables.spellings import plain

_SPELLINGS = {
    "order": "orders ord auftrag auftraege",
    "job": "jobs",
    "production": "prod prd manufacturing mfg manuf shop fertigung fert produktion betrieb",
    "production order": "mo fa aufnr",
    "work": "works arbeit arb",
    "work order": "wo",
    "sales": "sale customer cust kunde kunden verkauf vertrieb so purchase po",
    "parent": "superior super leading top master main uebergeordnet uebergeordneter fuehrender haupt ober",
    "parent order": "maufnr",
    "assembly": "asm asmbl",
    "level": "lvl higher next",
    "number": "no nr num nbr nummer id code key ident",
    "name": "",
    "reference": "ref referenz",
    "description": "desc descr text bezeichnung beschreibung kurztext",
    "item": "items material matnr mat article artikel sku product products produkt erzeugnis",
    "part": "teil",
    "part number": "teilenummer teilenr sachnummer pn",
    "source": "herkunft",
    "routing": "route routings routes arbeitsplan arbeitsplaene",
    "operation": "operations op ops oper opr activity task vorgang vorgaenge vrg vornr gang avo afo ag",
    "step": "steps schritt",
    "sequence": "seq folge reihenfolge position pos",
    "process": "processes proc stage prozess verfahren stufe",
    "department": "dept abteilung",
    "machine": "machines mach mc mch maschine maschinen equipment anlage asset",
    "resource": "resources res ressource ressourcen",
    "centre": "center centres centers ctr cntr station stations place platz plaetze cell",
    "work centre": "wc wkctr arbpl",
    "line": "linie",
    "group": "grp gruppe gruppen",
    "vendor": "supplier subcontractor lieferant",
    "quantity": "qty qnty quant menge mge anzahl zahl amount count",
    "order quantity": "gamng psmng demand",
    "operation quantity": "mgvrg",
    "pieces": "pcs pc piece pce parts units ea each stueck stk st stck teile",
    "unit": "uom um einheit einheiten me meinh gmein format method",
    "measure": "meas",
    "base": "basis basic eck",
    "base quantity": "bmsch",
    "lot": "batch los charge",
    "size": "groesse",
    "required": "req reqd requested request needed need wanted bedarf wunsch benoetigt",
    "planned": "plan est estimated estimate expected exp target ordered standard norm vorgabe soll geplant "
    "geplante geplanter erwartet erwartete make manufacture produce input",
    "scheduled": "sched terminiert terminierter terminiertes",
    "total": "tot gesamt",
    "done": "complete completed completion comp compl finished confirmed conf produced manufactured made "
    "delivered reported good yield fertig erledigt gut rueckgemeldet rueckgemeldete rueckmelde gemeldet "
    "gemeldete geliefert gelieferte abgeschlossen produziert produzierte gefertigt gefertigte closed",
    "done quantity": "lmnga",
    "actual": "act real ist",
    "left": "remaining remain rem open outstanding balance rest offen offene",
    "percent": "pct perc prozent",
    "progress": "fortschritt",
    "status": "state zustand",
    "system": "",
    "time": "times duration dur zeit zeiten dauer",
    "run": "running runs processing machining operating lauf bearbeitung bearb ausfuehrung",
    "cycle": "takt tact zyklus",
    "cycle time": "te ct",
    "setup": "setups set su changeover setting ruest ruesten ruestung umruest einricht",
    "setup time": "tr",
    "fixed": "fix fixe flat",
    "speed": "throughput output geschwindigkeit leistung ausbringung durchsatz",
    "rate": "",
    "wait": "waiting waits ageing aging cooling curing drying warte liege reife abkuehl trocken",
    "move": "transport transit",
    "lead": "durchlauf",
    "out": "",
    "transfer": "send ahead weitergabe",
    "due": "deadline promised promise faellig faelligkeit frist zugesagt zugesagter",
    "due date": "termin gltrp",
    "delivery": "deliv ship shipping dispatch liefer lieferung versand",
    "finish": "end ending ende fertigstellung",
    "start": "starting begin beginn anfang from von ab",
    "release": "available availability freigabe verfuegbar",
    "earliest": "fruehester fruehestes fruehest",
    "latest": "spaetester spaetestes",
    "date": "dates dt datum",
    "priority": "prio prioritaet urgency dringlichkeit",
    "weight": "gewichtung",
    "family": "familie",
    "tool": "tools tooling mould mold die fixture werkzeug wkz",
    "type": "kind category typ art",
    "outside": "subcontract subcontracted subcon outsource outsourced external extern fremd",
    "inside": "inhouse",
    "assigned": "crew",
    "labour": "labor operator operators setter worker workers man manpower person people personnel employee "
    "staff personal personen bediener werker einrichter mitarbeiter machinist technician",
    "capacity": "capacities kapazitaet kapazitaeten",
    "holiday": "holidays closure closures shutdown feiertag feiertage ferien",
    "per": "pro je",
    "to": "until bis",
    "": "of the in on by at for a up is der des das am fuer zu zur",
    # These rule a heading out wherever they stand.
    "other": "scrap reject rejected ausschuss stock inventory hand bestand cost costs price value eur usd gbp "
    "chf kosten preis wert satz queue created creation entry posting valid modified last previous prev "
    "component max maximum minimum pack packing pallet box net gross netto brutto efficiency "
    "idle down teardown overlap revision rev version plant werk location notes note comment",
}
_MEANINGS = {
    spelling: tuple(meaning.split())
    for meaning, spellings in _SPELLINGS.items()
    for spelling in (*spellings.split(), *[meaning] * meaning.isalpha())
}
SECONDS_OF = {
    spelling: seconds
    for seconds, spellings in {
        1: "s sec secs second seconds sek sekunde sekunden",
        60: "m mn min mins minute minutes minuten",
        3600: "h hr hrs hour hours hourly stunde stunden",
        86400: "d day days tag tage",
        604800: "wk wks week weeks woche wochen",
    }.items()
    for spelling in spellings.split()
}
_MEANINGS |= {spelling: (spelling,) for spelling in SECONDS_OF} | {
    "std": ("planned",), "hundred": ("100",), "hundert": ("100",), "thousand": ("1000",), "tausend": ("1000",),
    "pph": ("pieces", "per", "h"), "uph": ("pieces", "per", "h"), "ppm": ("pieces", "per", "min"),
}  # fmt: skip
KNOWN = frozenset(word for meaning in _MEANINGS.values() for word in meaning)

_SIGNS = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss", "#": " no ", "%": " percent ", "/": " per "}
)
_SHORT = {
    "m/c": "machine",
    "c/o": "setup",
    "s/u": "setup",
    "p/n": "pn",
    "req'd": "required",
    "not before": "release",
}
_PHRASES = re.compile(rf"\b(?:{'|'.join(_SHORT)})\b")
_HOW_MANY = re.compile(r"(\b(number|num|nbr|no)|#)[.\s_]*(of[\s_]+|(?=machines|resources))")
"""Number of machines is no Machine number."""
_GERMAN_HOURS = re.compile(r"(^|[(\[/]\s*|\b(?:in|pro|je)\s+|(?:zeit|dauer)[\s_]*)std\b(?!\.?[\s_]*[a-z])")
"""Anywhere else, Std is short for standard."""


@lru_cache(10_000)
def words_of(text: str) -> tuple[str, ...]:
    """A word that is not known stays as it is."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", plain(text[:200])).lower()
    text = _GERMAN_HOURS.sub(r"\1 h ", re.sub(r"(?<=\d)[.,' ](?=000)", "", text.replace("uo m", "uom")))
    text = _HOW_MANY.sub("quantity ", text)
    spelt = re.findall(r"\d+|[^\W\d_]+", _PHRASES.sub(lambda found: _SHORT[found[0]], text).translate(_SIGNS))
    return tuple(word for each in spelt for word in _meaning(each))


def _meaning(word: str) -> tuple[str, ...]:
    return (word,) if (parts := _compound(word)) is None else parts


@lru_cache(10_000)
def _compound(word: str) -> tuple[str, ...] | None:
    """Of words that are written as one, such as Auftragsmenge and jobnum."""
    if word in _MEANINGS:
        return _MEANINGS[word]
    for end in range(len(word) - 2, 2, -1):
        if word[:end] in _MEANINGS:
            for rest in (word[end:], word[end:].removeprefix("s")):
                if (len(rest) > 2 or rest in ("nr", "no", "id")) and (tail := _compound(rest)) is not None:
                    return _MEANINGS[word[:end]] + tail
    return None
