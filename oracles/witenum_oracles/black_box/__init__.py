"""Users' own functions and programs as oracles."""
