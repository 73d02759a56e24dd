"""Made-up weather, as tables that a test can change and write."""

import numpy as np
import pandas as pd

import treegrowth as tg

LATITUDE_DEG = 50


def months(first=2001, years=3):
    year, month = np.divmod(np.arange(12 * years), 12)
    season = np.cos(2 * np.pi * (month - 6) / 12)
    columns = {
        "year": first + year,
        "month": month + 1,
        "tmin_c": 5 + 7 * season + 0.1 * (year % 3),
        "tmax_c": 13 + 10 * season,
        "precip_mm": 60.5 + month + year % 3,
        "radiation_mj_m2_day": 10.5 + 8 * np.cos(2 * np.pi * (month - 5.3) / 12),
    }
    return pd.DataFrame(columns).round(2)


def days(first=2003, years=2):
    """With each month's means, and its rain spread over its days."""
    dates = pd.Series(pd.date_range(f"{first}-01-01", f"{first + years - 1}-12-31"))
    table = pd.DataFrame({"date": dates, "year": dates.dt.year, "month": dates.dt.month})
    table = table.merge(months(first, years))
    table["precip_mm"] /= dates.dt.days_in_month
    return table.drop(columns=["year", "month"])


def written(folder, table, name="weather.csv", **options):
    table.to_csv(folder / name, index=False, **options)
    return folder / name


def stand(species="spruce", years=20, spacing_m=2, **more):
    planting = [{"species": species, "grid": {"spacing_m": spacing_m}}]
    plot = {"width_m": 12, "depth_m": 12}
    return tg.load_scene({"years": years, "plot": plot, "planting": planting} | more)


def weather(file, **more):
    return {"file": str(file), "latitude_deg": LATITUDE_DEG} | more
