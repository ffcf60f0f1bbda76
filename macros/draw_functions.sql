{# SQL functions that are stored in the warehouse, for analysts' own sums and differences of draws. #}
{% macro create_draw_functions() %}
    create or replace macro main.add_draws(first, second) as
        list_transform(first, lambda draw, position: cast(draw as double) + second[position]);
    create or replace macro main.subtract_draws(first, second) as
        list_transform(first, lambda draw, position: cast(draw as double) - second[position]);
    create or replace macro main.divide_draws(first, second) as
        list_transform(first, lambda draw, position: cast(draw as double) / nullif(second[position], 0));
    create or replace macro main.sum_draws(draws) as
        list_reduce(cast(list(draws) as double[][]), lambda total, next: add_draws(total, next));
    create or replace macro main.summarise_draws(draws) as {
        'mean': list_avg(draws),
        'lower': list_aggregate(cast(draws as double[]), 'quantile_cont', 0.025),
        'upper': list_aggregate(cast(draws as double[]), 'quantile_cont', 0.975)
    };
{% endmacro %}
