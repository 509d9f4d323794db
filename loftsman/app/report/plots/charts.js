// The charts that a study draws of one design. They need Plotly.

export function drawCharts(within) {
  for (const place of within.querySelectorAll("[data-figure]")) {
    const { data, layout } = JSON.parse(place.dataset.figure);
    Plotly.newPlot(place, data, layout, { displaylogo: false, responsive: true, showSendToCloud: false });
  }
}
