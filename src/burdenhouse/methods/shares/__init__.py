"""Categories from nested shares and from distributions, and relative risks that allow for overlap."""
