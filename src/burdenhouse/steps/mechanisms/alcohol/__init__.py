"""High alcohol use: doses scaled to supply, a regional TMREL, and a gamma spread between drinkers."""
