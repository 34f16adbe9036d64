"""The uniform law on trees: counting them, ranking them and drawing them."""
