"""Finding the cheapest witnesses first, without listing the others."""
