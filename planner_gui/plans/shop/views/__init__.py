"""From a schedule to tables and charts."""
