"""The spreadsheet views, and the document that they edit."""
