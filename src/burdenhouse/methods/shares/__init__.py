"""Categories from nested shares, and relative risks that allow for overlap."""
