"""Headings, known by their words."""

import pytest

from planner_gui.importing.orders.reading.parts import ORDERS
from planner_gui.importing.orders.vocabulary.headings import assigned

HEADINGS = {
    "Job": "Prod. Order|WO#|Work Order ID|Job Number|Mfg Order|Shop order no|AUFNR|FA-Nr.|Betriebsauftrag|ORDERNO",
    "Product": "Part No.|Item code|SKU|Artikel|Teilenummer|Item To Manufacture|Part #",
    "Step": "Op #|Op. No.|Seq|Routing step|Arbeitsgang|AG|Oper./Act.|Vorgangsnummer|Step no|Operation Seq No",
    "Machine": "Machine Number|Work Ctr|WorkCenter|M/C|Resource name|Work station|Ressource|Machine Center No.|WC",
    "Quantity": "Qty Req'd|Order Qty (pcs)|Planned Qty|Batch size|Lot qty|Pieces|Units|Demand|Stückzahl|Sollmenge|Qty.",
    "Quantity done": "Qty good|Qty done|Completed qty|Finished Quantity|Qty Complete|Istmenge|Act_Run_Qty",
    "Quantity left": "Remaining Quantity|Open qty|Balance|Restmenge|Qty remaining",
    "Time": "Run Hrs|EstProdHours|Duration|Proc. time|Laufzeit|Machine hours|Std Hours|Total run time|Work (h)",
    "Time per unit": "Cycle (s)|CT|sec/pc|Hrs/1000|Min/Stk|te [min]|Run time per piece|"
    "Taktzeit|Minutes each|Zeit je Stück",
    "Rate": "Parts per hour|Units/hr|Output/h|Stück/h|Line speed|Run rate|PPH|kg/h|Rate (pcs/min)",
    "Setup": "Set-up|Set up time|EstSetHours|tr [min]|Setup Mins|Rüsten|C/O time|SU time|Changeover (h)",
    "Due": "Need by|Req. date|Ship Date|Promise date|Date required|"
    "Endtermin|Wunschtermin|Delivery|End date|Customer due date",
    "Release": "Earliest start|Material available date|Frühester Start|Not before",
    "Parent": "Parent WO|Superior order|Assembly order|Übergeordneter Auftrag|Parent job no",
    "Base quantity": "Base Qty|Basismenge|Per",
    "Family": "Mould|Tool no.|Werkzeug|Die|Setup group",
    "": "Order date|Order type|Scrap qty|Machine cost|Hour Rate|Actual run time|Start time|Created on|Queue time|"
    "Operation description|Order value|Planned start date|Unit price|Stock qty|Machine status|Min qty",
}


@pytest.mark.parametrize("field", HEADINGS)
def test_a_heading_is_known_by_its_words(field):
    headings = HEADINGS[field].split("|")
    found = {heading: "".join(assigned((heading,), ORDERS.fields, {}).places) for heading in headings}
    assert {heading: name for heading, name in found.items() if name != field} == {}
