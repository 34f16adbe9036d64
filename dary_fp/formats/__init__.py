"""Trees and histories as text."""
