-- PAF = 1 - 1 / mean RR, with mean RR = 1 + the sum of share x (RR - 1) over the groups of people.
-- People in no listed category have RR 1, so they add nothing and shares are never scaled up.
-- Around a mean, the share is 1 and RR is the mean over the spread.
-- On a shared curve, a group is also a share of the excess exposure: for PM2.5 with ambient level A and
-- a share P of people at a household excess H, mean RR = (1 - P) x RR(A) + P x RR(A + H).
{{ paf_of_terms('int_risk_terms', 'int_relative_risk_draws', 'int_exposure_draws') }}
