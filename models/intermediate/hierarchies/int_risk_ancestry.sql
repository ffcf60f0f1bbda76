-- Each risk with itself and each of its ancestors.
{{ ancestry(ref('stg_risks'), 'risk_id') }}
