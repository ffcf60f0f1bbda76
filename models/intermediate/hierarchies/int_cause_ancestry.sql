-- Each cause with itself and each of its ancestors.
{{ ancestry(ref('stg_causes'), 'cause_id') }}
