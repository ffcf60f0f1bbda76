"""The mechanisms of occupational risks."""
