"""A shop plan from an ERP's orders."""
