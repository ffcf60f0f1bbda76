"""PAFs that are taken in each grid cell and then averaged: air pollution, heat and cold."""
