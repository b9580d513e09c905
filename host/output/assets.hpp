#pragma once

#include <string_view>

namespace ninefold::output {

/// An SVG may stand within another page, such as a notebook, so these rules keep to their own.
inline constexpr std::string_view drawing_style = R"(
.ninefold text{font:12px "DejaVu Sans",Verdana,sans-serif;fill:#1a1a1a}
.ninefold .grid{stroke:#ddd}.ninefold .frame{fill:none;stroke:#777}.ninefold .stripe{fill:#f4f4f4}
.ninefold .mid{text-anchor:middle}.ninefold .end{text-anchor:end}.ninefold .bold{font-weight:bold;font-size:15px}
.ninefold .bar rect,.ninefold rect.bar,.ninefold .node rect{stroke:#333;stroke-width:.5}.ninefold .dense rect{stroke-opacity:.4}
.ninefold svg:not(.zoomed)>.dense>svg{overflow:visible}
.ninefold .limit{stroke:#000;stroke-width:2}.ninefold .landmark{stroke:#555;stroke-dasharray:3 3}
.ninefold .over{stroke:#fff;stroke-width:4;stroke-linejoin:round;paint-order:stroke}
.ninefold .alarm rect{stroke:#b00020;stroke-width:5}
.ninefold .bar text{font-size:11px;pointer-events:none}.ninefold .bar .tiny{display:none}.ninefold .zoomed .bar .tiny{display:inline}
.ninefold .pick{cursor:pointer}.ninefold .pick.chosen{stroke:#000;stroke-width:3}
)";

inline constexpr std::string_view page_style = R"(
body{font:15px/1.45 "DejaVu Sans",Verdana,sans-serif;color:#1a1a1a;background:#fff;max-width:960px;margin:24px auto;padding:0 16px;overflow-wrap:anywhere}
h1{font-size:24px;margin:0 0 12px}h2{font-size:17px;margin:26px 0 8px;break-after:avoid;break-inside:avoid}
.verdict{padding:10px 14px;border-left:8px solid #0072b2;background:#eaf3f9}.verdict.bad{border-color:#d55e00;background:#fcefe6}
.verdict.reserved{border-color:#e6c200;background:#fdf8d9}
.figures{display:flex;flex-wrap:wrap;gap:8px 28px;margin:14px 0}.figures dt{font-size:12px;color:#555}.figures dd{margin:0;font-size:17px;font-weight:bold}
.whole{white-space:nowrap}.basis{font-size:13px}.basis ul{margin:0;padding-left:20px}.basis p{margin:6px 0}
.rows{display:flex}.rows>svg{flex:none}.scroll{flex:1;overflow-x:auto}.scroll>svg{display:block;min-width:520px}
.wide{overflow-x:auto}.chart{width:100%;min-width:640px;height:auto}
.zoom,.legend{font-size:12px;color:#555}.legend{margin:4px 0}.zoom input{vertical-align:middle}
.table{overflow:auto}.table.long{max-height:32em}.filter{margin-bottom:6px}table{border-collapse:collapse;font-size:13px;overflow-wrap:normal}
th,td{padding:3px 14px 3px 0;border-bottom:1px solid #ddd;text-align:left}.n{text-align:right}td.n{white-space:nowrap}th{vertical-align:bottom}
thead th{position:sticky;top:0;background:#fff}.missed{background:#fcefe6;font-weight:bold}
body.pair{max-width:1700px}.sides{display:grid;gap:0 32px;grid-template-columns:repeat(auto-fit,minmax(min(100%,560px),1fr))}.sides>*{min-width:0}
.sides .chart{min-width:560px}@media (min-width:671px){.sides .scroll>svg{min-width:0}}.both{font-size:15px}.both tbody th{font-weight:normal;color:#555}.differs td{font-weight:bold}
@media screen and (max-width:670px){section:has(.wide,.rows)>h2::after{content:"The picture scrolls sideways.";display:block;font-size:12px;font-weight:normal;color:#555}}
@media print{body{margin:0;font-size:12px}.zoom,.filter{display:none}.rows,.chart,tr,section:has(svg){break-inside:avoid}
.table,.table.long,.scroll,.wide{overflow:visible;max-height:none}.chart,.sides .chart,.scroll>svg{min-width:0}.chart{max-height:22cm}
.scroll>svg{width:100%}thead th{position:static}table{font-size:11px}td:not(.n){overflow-wrap:anywhere;min-width:5em}tr[hidden]{display:table-row}*{print-color-adjust:exact}}
)";

/// Holds no data: all that it acts on is in the attributes of the page.
inline constexpr std::string_view page_script = R"(
const light = document.head.appendChild(document.createElement("style"));
document.addEventListener("mouseover", event => {
  const bar = event.target.closest(".bar, .node");
  const task = bar && [...bar.classList].find(name => /^t\d+$/.test(name));
  light.textContent = task ? `:is(.bar,.node):not(.${task}){opacity:.15}` : "";
});
function choose(event) {
  const point = event.target.closest(".pick");
  if (!point || (event.type === "keydown" && event.key !== "Enter")) return;
  const page = point.closest("article");
  for (const other of page.querySelectorAll(".pick")) other.classList.toggle("chosen", other === point);
  for (const section of page.querySelectorAll("section[data-choice]"))
    section.hidden = section.dataset.choice !== point.dataset.choice;
}
document.addEventListener("click", choose);
document.addEventListener("keydown", choose);
document.addEventListener("input", event => {
  const section = event.target.closest("section");
  if (event.target.matches(".filter")) {
    const wanted = event.target.value.toLowerCase();
    for (const row of section.querySelectorAll("tbody tr")) row.hidden = !row.textContent.toLowerCase().includes(wanted);
    return;
  }
  const drawing = section.querySelector(".scroll>svg");
  drawing.setAttribute("width", 100 * 2 ** event.target.value + "%");
  drawing.classList.toggle("zoomed", event.target.value >= 2);
});
)";

}  // namespace ninefold::output
