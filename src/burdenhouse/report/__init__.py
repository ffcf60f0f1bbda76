"""Private. `burdenhouse report`: a study's results as one HTML file that works offline."""
