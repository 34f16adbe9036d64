"""Growth, one step after another: steps, rules, histories and their laws."""
