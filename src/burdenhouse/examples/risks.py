"""Each risk's form in the simulated studies. The numbers are invented, though meant to be plausible."""

from burdenhouse.examples.forms import Banded, Categorical, Curve, Form, LogLinear, Point, Spread, Supplied
from burdenhouse.examples.grid import OPEN_END, Ends

PARTICULATES = "Particulate matter pollution"
AMBIENT = "Ambient particulate matter pollution"
HOUSEHOLD = "Household air pollution from solid fuels"
SOLID_FUEL = "solid fuel"

_ALL_AGES = (0, OPEN_END)
_UNDER_FIVE = (0, 5)
_FROM_FIFTEEN = (15, OPEN_END)
_PARTICULATE_CURVE = Curve(per=10, span=(0, 1000), saturation=45)


def _hygiene(typical: Ends, rr: float, categories: dict[str, tuple[float, float]]) -> Form:
    return Categorical(typical=typical, rr=rr, ages=_ALL_AGES, yearly=(-0.04, -0.02), categories=categories)


def _childhood(typical: Ends, rr: float) -> Form:
    grades = {"mild": (0.6, 0.3), "moderate": (0.3, 0.6), "severe": (0.1, 1)}
    return Categorical(typical=typical, rr=rr, ages=_UNDER_FIVE, yearly=(-0.02, -0.01), categories=grades)


def _diet(typical: Ends, per: float, rr: float) -> Form:
    curve = Curve(per=per, span=(0, 10 * max(typical)), saturation=3 * per)
    return Spread(typical=typical, rr=rr, variation=0.45, dose=curve, yearly=(0.01, 0.003), male_excess=0.05)


_OCCUPATIONAL = Categorical(
    typical=(0.03, 0.015),
    rr=1.8,
    ages=_FROM_FIFTEEN,
    male_excess=0.8,
    categories={"low": (0.8, 0.3), "high": (0.2, 1)},
)

_FORMS: dict[str, Form] = {
    "Unsafe water source": _hygiene(
        (0.93, 0.03), 6, {"basic piped": (0.3, 0.55), "improved": (0.5, 0.85), "unimproved": (0.2, 1)}
    ),
    "Unsafe sanitation": _hygiene((0.9, 0.02), 3.2, {"improved": (0.55, 0.8), "unimproved": (0.45, 1)}),
    "No access to handwashing facility": _hygiene((0.75, 0.01), 1.5, {"no facility": (1, 1)}),
    AMBIENT: Point(
        typical=(130, 8), rr=1.12, ages=_ALL_AGES, yearly=(0.015, -0.025), dose=_PARTICULATE_CURVE
    ),
    HOUSEHOLD: Banded(
        typical=(0.95, 0.001),
        rr=2,
        ages=_ALL_AGES,
        yearly=(-0.05, -0.04),
        bands={SOLID_FUEL: (1, 180)},
        dose=_PARTICULATE_CURVE,
    ),
    "Ambient ozone pollution": Point(
        typical=(65, 40), rr=1.07, yearly=(0.008, -0.003), between_countries=0.07, dose=LogLinear(10)
    ),
    "Nitrogen dioxide pollution": Point(typical=(7, 13), rr=1.08, ages=(0, 20), dose=LogLinear(5)),
    "High temperature": Supplied(typical=(0.02, 0.002), ages=_ALL_AGES, yearly=(0.02, 0.02)),
    "Low temperature": Supplied(typical=(0.02, 0.06), ages=_ALL_AGES),
    "Residential radon": Point(typical=(40, 65), rr=1.1, between_countries=0.3, dose=LogLinear(100)),
    "Lead exposure": Spread(typical=(25, 8), rr=1.03, variation=0.4, dose=LogLinear(10), tmrel=(0.02, 0.08)),
    "Occupational injuries": Supplied(
        typical=(0.2, 0.07), ages=(15, 70), yearly=(-0.015, -0.02), male_excess=1
    ),
    "Non-exclusive breastfeeding": _childhood((0.05, 0.07), 2.5),
    "Discontinued breastfeeding": Categorical(typical=(0.08, 0.2), ages=_UNDER_FIVE),
    "Child underweight": _childhood((0.6, 0.05), 3),
    "Child wasting": _childhood((0.4, 0.05), 6),
    "Child stunting": _childhood((0.7, 0.07), 2),
    "Short gestation": _childhood((0.15, 0.07), 6),
    "Low birth weight": _childhood((0.25, 0.06), 6),
    "Iron deficiency": Spread(
        typical=(115, 132),
        rr=0.8,
        ages=(10, 55),
        sex="Female",
        between_countries=0.02,
        variation=0.11,
        dose=Curve(per=10, span=(40, 240), saturation=150, flat_until=60),
        tmrel=(130, 135),
    ),
    "Vitamin A deficiency": Categorical(typical=(0.3, 0.01), ages=_UNDER_FIVE),
    "Zinc deficiency": Categorical(typical=(0.2, 0.01), rr=1.2, ages=_UNDER_FIVE),
    "Smoking": Categorical(
        typical=(0.13, 0.42),
        rr=2,
        ages=(30, OPEN_END),
        yearly=(-0.02, -0.015),
        male_excess=1.2,
        per_decade_of_age=-0.08,
        categories={"current": (0.55, 1), "former": (0.45, 0.45)},
    ),
    "Chewing tobacco": Categorical(typical=(0.12, 0.005), rr=3, male_excess=0.6),
    "Secondhand smoke": Categorical(
        typical=(0.4, 0.2), rr=1.2, ages=_ALL_AGES, male_excess=-0.4, categories={"at home or work": (1, 1)}
    ),
    "High alcohol use": Banded(
        typical=(0.06, 0.72),
        rr=1.08,
        ages=_FROM_FIFTEEN,
        yearly=(0.015, -0.008),
        male_excess=1,
        bands={"light": (0.6, 6), "moderate": (0.3, 25), "heavy": (0.1, 70)},
        dose=Curve(per=10, span=(0, 100), saturation=200),
        tmrel=(0, 5),
    ),
    "Drug use": Categorical(typical=(0.003, 0.012), rr=7, ages=_FROM_FIFTEEN, male_excess=0.7),
    "Diet low in fruits": _diet((60, 190), 100, 0.87),
    "Diet low in vegetables": _diet((100, 220), 100, 0.9),
    "Diet low in legumes": _diet((50, 25), 50, 0.9),
    "Diet low in whole grains": _diet((25, 35), 50, 0.9),
    "Diet low in nuts and seeds": _diet((4, 10), 10, 0.9),
    "Diet low in milk": _diet((70, 220), 200, 0.9),
    "Diet high in red meat": _diet((15, 90), 100, 1.15),
    "Diet high in processed meat": _diet((3, 30), 50, 1.2),
    "Diet high in sugar-sweetened beverages": _diet((25, 130), 250, 1.1),
    "Diet low in fiber": _diet((14, 17), 10, 0.88),
    "Diet low in calcium": _diet((0.35, 0.9), 0.5, 0.88),
    "Diet low in seafood omega-3 fatty acids": _diet((0.08, 0.35), 0.25, 0.93),
    "Diet low in omega-6 polyunsaturated fatty acids": _diet((3.5, 6), 5, 0.9),
    "Diet high in trans fatty acids": _diet((0.6, 0.4), 1, 1.1),
    "Diet high in sodium": Spread(typical=(3.4, 3.7), rr=1.08, variation=0.3, dose=LogLinear(1)),
    "Intimate partner violence": Categorical(typical=(0.35, 0.2), rr=1.5, ages=_FROM_FIFTEEN, sex="Female"),
    "Childhood sexual abuse": Categorical(typical=(0.1, 0.09), rr=1.7, ages=_FROM_FIFTEEN, male_excess=-0.5),
    "Bullying victimization": Categorical(typical=(0.1, 0.07), rr=1.8, ages=(5, 20)),
    "Unsafe sex": Supplied(typical=(0.85, 0.7), ages=(10, OPEN_END)),
    "Low physical activity": Banded(
        typical=(0.5, 0.7),
        rr=0.93,
        yearly=(0.008, 0.004),
        male_excess=-0.3,
        per_decade_of_age=0.15,
        bands={"inactive": (0.35, 300), "low": (0.35, 1500), "moderate": (0.3, 3000)},
        dose=Curve(per=1000, span=(0, 6000), saturation=2500),
    ),
    "High fasting plasma glucose": Spread(
        typical=(5.3, 5.5),
        rr=1.12,
        per_decade_of_age=0.025,
        between_countries=0.03,
        variation=0.2,
        dose=LogLinear(1),
    ),
    "High LDL cholesterol": Spread(
        typical=(2.4, 3.2),
        yearly=(0.005, -0.006),
        per_decade_of_age=0.01,
        between_countries=0.04,
        variation=0.3,
        dose=LogLinear(1),
    ),
    "High systolic blood pressure": Spread(
        typical=(128, 126),
        yearly=(0.001, -0.0025),
        male_excess=0.025,
        per_decade_of_age=0.033,
        between_countries=0.015,
        variation=0.12,
        dose=LogLinear(10),
    ),
    "High body-mass index": Spread(
        typical=(21.3, 26.8),
        ages=(20, OPEN_END),
        yearly=(0.005, 0.002),
        per_decade_of_age=0.004,
        between_countries=0.025,
        variation=0.18,
        dose=Curve(per=5, span=(5, 70), saturation=30, flat_until=20),
    ),
    "Low bone mineral density": Spread(
        typical=(0.8, 0.85),
        rr=0.8,
        ages=(40, OPEN_END),
        male_excess=0.08,
        per_decade_of_age=-0.05,
        between_countries=0.02,
        variation=0.15,
        dose=Curve(per=0.1, span=(0.2, 2), saturation=2, flat_until=0.3),
        tmrel=(1, 1.1),
    ),
    "Kidney dysfunction": Categorical(
        typical=(0.11, 0.09),
        rr=3,
        per_decade_of_age=0.45,
        categories={
            "stages 1-2": (0.55, 0.25),
            "stage 3": (0.41, 0.4),
            "stage 4": (0.03, 0.8),
            "stage 5": (0.01, 1),
        },
    ),
}


def form_of(risk: str) -> Form:
    if risk == PARTICULATES:
        return _FORMS[AMBIENT]
    return _FORMS.get(risk, _OCCUPATIONAL) if risk.startswith("Occupational") else _FORMS[risk]
