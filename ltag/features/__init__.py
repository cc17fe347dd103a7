"""Feature structures: atoms, sets, correlated sets, nesting and shared values."""
