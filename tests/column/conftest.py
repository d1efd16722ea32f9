import numpy as np
import pandas as pd
import pytest

from tests.column.helpers import column


@pytest.fixture
def wells():
    return pd.DataFrame(
        {
            "site": list("aabbcc"),
            "visit": [0, 1] * 3,
            "depth": np.arange(6.0),
            "Pb": column("<1 2.5 <10 7 >20 NA"),
            "Cd": column("<? 0.5..1 3 <2 4 >?"),
        }
    )
