"""Projection: tables to arrays and back."""
