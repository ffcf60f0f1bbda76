-- Which measures a relative risk or a PAF holds for, by what its `measure` says. A lower rank is
-- more specific. A value for DALYs holds for both of their parts.
-- Deaths and YLLs are both mortality, so either one stands in for the other.
select scopes.* from (
    values
    ('Deaths', 'Deaths', 0),
    ('YLLs', 'YLLs', 0),
    ('YLDs', 'YLDs', 0),
    ('DALYs', 'DALYs', 0),
    ('mortality', 'Deaths', 1),
    ('mortality', 'YLLs', 1),
    ('morbidity', 'YLDs', 1),
    ('Deaths', 'YLLs', 3),
    ('YLLs', 'Deaths', 3),
    ('DALYs', 'YLLs', 2),
    ('DALYs', 'YLDs', 2),
    ('all', 'Deaths', 4),
    ('all', 'YLLs', 4),
    ('all', 'YLDs', 4),
    ('all', 'DALYs', 4),
    ('all', 'all', 4)
) as scopes (scope, measure, measure_rank)
