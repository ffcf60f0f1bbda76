-- The draws that input rows bring in columns of their own: as many of the first as the study takes.
{% for table in ['burden', 'exposure', 'relative_risks', 'pafs'] %}
    select
        supplied.record_id,
        '{{ table }}' as input_table,
        len(supplied.draws) as draws_given,
        list_slice(supplied.draws, 1, settings.draws) as draws
    from {{ source('raw', table) }} as supplied
    cross join {{ ref('stg_draw_settings') }} as settings
    where supplied.draws is not null and supplied.set_aside is null and settings.draws > 0
    {{ 'union all' if not loop.last }}
{% endfor %}
