"""The Global Burden of Disease risk-factor method as a warehouse."""
