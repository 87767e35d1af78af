"""How the resource report looks, on a screen and on paper."""

# Plotly compiles its shaders' glue with eval. Nothing may be fetched.
POLICY = (
    "default-src 'none'; img-src data: blob:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline' 'unsafe-eval'"
)
STYLE = """
body { font: 15px/1.5 system-ui, "Segoe UI", sans-serif; color: #1d2329; background: #fff;
  max-width: 1000px; margin: 0 auto; padding: 1em 1.5em 3em; overflow-wrap: break-word; }
h1 { font-size: 1.7em; margin: .4em 0 0; line-height: 1.2; }
h2 { font-size: 1.25em; margin-top: 1.8em; border-bottom: 1px solid #c9cfd5; }
h3 { font-size: 1.02em; margin: 1.3em 0 .2em; }
a { color: #17598f; }
nav a { margin-right: 1.1em; white-space: nowrap; display: inline-block; }
.aside, figcaption, nav { color: #56606a; font-size: .92em; }
.answer { display: flex; flex-wrap: wrap; gap: 1em; margin: 1em 0; break-inside: avoid; }
.headline { flex: 3 1 24em; border: 1px solid #c9cfd5; border-radius: 5px; padding: .8em 1.1em; }
.headline p { margin: 0; }
.figures { display: flex; flex-wrap: wrap; gap: .4em 1em; justify-content: space-between;
  margin: .5em 0; }
.figures strong { display: block; font-size: 1.75em; line-height: 1.2; white-space: nowrap; }
.figures span { display: block; color: #56606a; font-size: .9em; }
.trust { flex: 2 1 17em; padding: .8em 1.1em; border-radius: 5px; font-size: .93em; }
.trust > strong { font-size: 1.15em; }
.trust p, .trust ul { margin: .3em 0 0; }
.trust ul { padding-left: 1.1em; }
.badge { display: inline-block; min-width: 5.5em; border-radius: 3px; text-align: center;
  font-size: .9em; font-weight: 600; }
.pass { background: #dcf0df; color: #175c26; }
.marginal { background: #fdeec5; color: #5c3e00; }
.fail { background: #fadbd8; color: #96190f; }
.table { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; margin: .6em 0; font-size: .92em; }
th, td { text-align: left; vertical-align: top; padding: .25em .55em; }
td { border-top: 1px solid #e3e7ea; }
th { color: #56606a; vertical-align: bottom; }
.over { text-align: center; border-bottom: 1px solid #c9cfd5; border-left: 14px solid #fff; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number, td code { white-space: nowrap; }
figure { margin: .7em 1em .7em 0; display: inline-table; vertical-align: top; }
figure:has(.view) { display: block; }
figure:not(:has(.view)) figcaption { display: table-caption; caption-side: bottom; }
img { display: block; max-width: 100%; max-height: 560px; }
pre { background: #f4f6f8; padding: .5em .7em; margin: .3em 0; white-space: pre-wrap;
  overflow-wrap: anywhere; font-size: .82em; }
details { font-size: .92em; margin: .2em 0; }
summary { cursor: pointer; color: #17598f; }
@page { margin: 15mm; }
@media print { body { font-size: 9.5pt; padding: 0; } nav, .modebar { display: none; }
  img { max-height: 100mm; } figure, tr { break-inside: avoid; } h2, h3 { break-after: avoid; }
  .view { zoom: .68; } * { print-color-adjust: exact; -webkit-print-color-adjust: exact; } }
"""
