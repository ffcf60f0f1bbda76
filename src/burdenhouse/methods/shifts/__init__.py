"""Risks that act by shifting a mediator: the arithmetic."""
