"""The usual way to build this in Dash, for comparison: a callback that returns three figures."""

import sys

import numpy as np
import plotly.graph_objects as go
from dash import Dash, Input, Output, dcc, html

from dsp import frequency_response, impulse_response
from tests.bench.filters import of_order

NAMES = ("magnitude", "phase", "impulse")
# One request in flight and the newest position wins, as in the app: a queue would flatter the ratio.
SCRIPT = """<script>
let busy = false;
addEventListener("pointermove", (event) => {
  const graph = document.querySelector("#impulse .js-plotly-plot");
  if (!event.buttons || busy) return;
  busy = true;
  graph.once("plotly_afterplot", () => requestAnimationFrame(() => { meter.frames++; busy = false; }));
  dash_clientside.set_props("pole", {data: [event.clientX / 1000, event.clientY / 1000]});
});
</script></body>"""

app = Dash(__name__)
app.index_string = app.index_string.replace("</body>", SCRIPT)
graphs = [dcc.Graph(id=name, style={"height": 200, "marginLeft": 600}) for name in NAMES]
app.layout = html.Div([dcc.Store(id="pole", data=[0.3, 0.3]), *graphs])
FILTER = of_order(8)


@app.callback([Output(name, "figure") for name in NAMES], Input("pole", "data"))
def figures(place):
    pole = complex(*place)
    f = FILTER.replace(poles=[pole, pole.conjugate(), *FILTER.poles[2:]])
    response = frequency_response(f)
    traces = [
        go.Scatter(x=response.omega, y=response.magnitude_db.clip(-100)),
        go.Scatter(x=response.omega, y=np.degrees(response.phase)),
        go.Scatter(y=impulse_response(f, 64), mode="markers"),
    ]
    return [go.Figure(trace) for trace in traces]


if __name__ == "__main__":
    import logging

    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    app.run(port=int(sys.argv[sys.argv.index("--port") + 1]))
