"""Risks that act by shifting a mediator: sodium and its like, lead, and iron deficiency."""
