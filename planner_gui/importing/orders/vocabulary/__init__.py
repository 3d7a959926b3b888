"""What the words of an ERP mean: in headings, in units and in cells."""
