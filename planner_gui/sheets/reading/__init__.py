"""From files as people save them to sheets as Shopfront holds them."""
