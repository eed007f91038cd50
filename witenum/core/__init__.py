"""What all layers share: a problem's universe and definition, and checks of what users pass."""
