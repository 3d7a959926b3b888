"""The shop methods of the papers. They stay faithful, as they are what `auto` is measured against."""
