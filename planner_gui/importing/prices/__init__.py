"""A list of day-ahead prices, with a timestamp and a price in each row, made into rows of Tariff."""
