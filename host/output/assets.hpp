#pragma once

#include <string_view>

namespace ninefold::output {

inline constexpr std::string_view drawing_style = R"(
svg text{font:12px "DejaVu Sans",Verdana,sans-serif;fill:#1a1a1a}
svg .grid{stroke:#ddd}svg .frame{fill:none;stroke:#777}svg .stripe{fill:#f4f4f4}
svg .mid{text-anchor:middle}svg .end{text-anchor:end}svg .bold{font-weight:bold;font-size:15px}
.bar rect,rect.bar{stroke:#333;stroke-width:.5}.dense rect{stroke-opacity:.4}
svg:not(.zoomed)>.dense>svg{overflow:visible}
.bar text{font-size:11px;pointer-events:none}.bar .tiny{display:none}.zoomed .bar .tiny{display:inline}
.pick{cursor:pointer}.pick.chosen{stroke:#000;stroke-width:3}
)";

inline constexpr std::string_view page_style = R"(
body{font:15px/1.45 "DejaVu Sans",Verdana,sans-serif;color:#1a1a1a;background:#fff;max-width:960px;margin:24px auto;padding:0 16px;overflow-wrap:anywhere}
h1{font-size:24px;margin:0 0 12px}h2{font-size:17px;margin:26px 0 8px;break-after:avoid}
.verdict{padding:10px 14px;border-left:8px solid #0072b2;background:#eaf3f9}.verdict.bad{border-color:#d55e00;background:#fcefe6}
.figures{display:flex;flex-wrap:wrap;gap:8px 28px;margin:14px 0}.figures dt{font-size:12px;color:#555}.figures dd{margin:0;font-size:18px;font-weight:bold}
.basis{font-size:13px}.basis ul{margin:0;padding-left:20px}.basis p{margin:6px 0}
.rows{display:flex}.rows>svg{flex:none}.scroll{flex:1;overflow-x:auto}.scroll>svg{display:block}.chart{width:100%;height:auto}
.zoom{font-size:12px;color:#555}.zoom input{vertical-align:middle}
.table{overflow-x:auto}table{border-collapse:collapse;font-size:13px;overflow-wrap:normal}
th,td{padding:3px 12px 3px 0;border-bottom:1px solid #ddd;text-align:left}
@media print{.zoom{display:none}.rows,.chart,tr{break-inside:avoid}.table,.scroll{overflow:visible}*{print-color-adjust:exact}}
)";

/// Holds no data: all that it acts on is in the attributes of the page.
inline constexpr std::string_view page_script = R"(
const light = document.head.appendChild(document.createElement("style"));
document.addEventListener("mouseover", event => {
  const bar = event.target.closest(".bar");
  const task = bar && [...bar.classList].find(name => /^t\d+$/.test(name));
  light.textContent = task ? `.bar:not(.${task}){opacity:.15}` : "";
});
function choose(event) {
  const point = event.target.closest(".pick");
  if (!point || (event.type === "keydown" && event.key !== "Enter")) return;
  for (const other of document.querySelectorAll(".pick")) other.classList.toggle("chosen", other === point);
  for (const section of document.querySelectorAll("section[data-choice]"))
    section.hidden = section.dataset.choice !== point.dataset.choice;
}
document.addEventListener("click", choose);
document.addEventListener("keydown", choose);
document.addEventListener("input", event => {
  const drawing = event.target.closest("section").querySelector(".scroll>svg");
  drawing.setAttribute("width", 100 * 2 ** event.target.value + "%");
  drawing.classList.toggle("zoomed", event.target.value >= 2);
});
)";

}  // namespace ninefold::output
