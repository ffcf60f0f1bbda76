-- Each location with itself and each of its ancestors.
{{ ancestry(ref('stg_locations'), 'location_id') }}
