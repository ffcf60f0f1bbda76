"""From observations to modelled exposure."""
