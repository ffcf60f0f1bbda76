"""Private. `burdenhouse export`: results, draws and the papers that go with them, as files."""
