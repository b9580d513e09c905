#include "host/formats/tables/totals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "host/core/text.hpp"
#include "host/formats/columns/title.hpp"

namespace ninefold::formats {
namespace {

// Only ASCII letters lose their case, so other scripts stand here as they are written.
constexpr std::string_view words_for_sum =
    "total totals subtotal sum sums overall summe gesamt gesamtsumme insgesamt gesamtergebnis somme totaux "
    "totale "
    "somma suma soma totales totaal som summa totalt yhteensä razem celkem součet összesen toplam jumlah "
    "tổng Σ ∑ "
    "Итого итого ИТОГО Всего всего Сумма сумма Разом Σύνολο 合计 总计 合計 總計 総計 計 합계 총계 المجموع कुल";
constexpr std::string_view words_for_mean =
    "mean average avg mittel mittelwert durchschnitt moyenne media média promedio gemiddelde medel keskiarvo "
    "średnia Średnia průměr átlag ortalama Ø ø ⌀ Среднее среднее 平均 平均值 평균";

struct CellFigure {
  double value = 0;
  /// Half a unit of its last digit.
  double rounding = 0;

  [[nodiscard]] bool is(double exact) const {
    return value > 0 && std::abs(value - exact) <= std::max(0.01 * value, std::min(rounding, 0.2 * value));
  }
};

std::optional<CellFigure> figure_of(const std::string& cell) {
  if (cell.find_first_of("0123456789.") != 0) return std::nullopt;
  std::string text = cell.substr(0, 32);
  std::replace(text.begin(), text.end(), ',', '.');
  CellFigure figure;
  const std::ptrdiff_t length =
      std::from_chars(text.data(), text.data() + text.size(), figure.value).ptr - text.data();
  const auto point = static_cast<std::ptrdiff_t>(std::min(text.find('.'), text.size()));
  figure.rounding =
      0.5 * std::pow(10.0, -static_cast<double>(std::max<std::ptrdiff_t>(length - point - 1, 0)));
  return figure;
}

/// As `t3` follows `t2`, and `c` follows `b`.
bool continues_names(std::string_view name, std::string_view last) {
  const auto stem = [](std::string_view text) {
    return text.substr(0, text.find_last_not_of("0123456789") + 1);
  };
  const auto but_last = [](std::string_view text) { return text.substr(0, text.size() - 1); };
  return !name.empty() && !last.empty() && (stem(name) == stem(last) || but_last(name) == but_last(last));
}

}  // namespace

void TotalsWatch::see(const CsvRow& row, std::string_view name) {
  const auto says = [&](std::string_view list) {
    return std::any_of(row.cells.begin(), row.cells.end(), [&](const std::string& cell) {
      const std::vector<std::string> parts =
          cell.size() < 40 ? title_words(cell) : std::vector<std::string>{};
      // `sum_2` and `meanFilter` are tasks.
      const bool phrase =
          parts.size() == 1 || (parts.size() <= 3 && cell.find_first_of("_0123456789") == std::string::npos &&
                                cell.find(' ') != std::string::npos);
      return phrase && std::any_of(parts.begin(), parts.end(),
                                   [&](const std::string& word) { return among(word, list); });
    });
  };
  int figures = 0;
  int sums = 0;
  int means = 0;
  bool blanks = false;
  for (std::size_t i = 0; i < above_.size(); ++i) {
    Above& above = above_[i];
    const std::optional<CellFigure> figure = figure_of(row.cells[i]);
    blanks = blanks || (!figure && read_[i] && above.count == rows_);
    if (!figure) continue;
    const bool sum = above.count > 0 && figure->is(above.sum);
    const bool mean = above.count > 1 && figure->is(above.sum / static_cast<double>(above.count));
    if (const bool summed = sum && rows_ > 1 && says(words_for_sum);
        summed || (mean && above.varies && says(words_for_mean))) {
      source_.fail(row.line, fmt::format("this looks like a row of {}, since its {} is the {} of those "
                                         "above; delete it or, if it is a task, move it to the top",
                                         summed ? "totals" : "means", quote(table_.titles[i]),
                                         summed ? "sum" : "mean"));
    }
    if (read_[i] && figure->value > 0) {
      ++figures;
      sums += sum ? 1 : 0;
      means += mean ? 1 : 0;
    }
    if (above.count++ == 0) above.first = figure->value;
    above.varies = above.varies || figure->value != above.first;
    above.sum += figure->value;
  }
  ++rows_;
  const bool varies =
      std::any_of(above_.begin(), above_.end(), [](const Above& above) { return above.varies; });
  // Periods and priorities are often left out of the sum, or given as their multiple.
  const bool summed = sums > 0 && (sums == figures || sums > 1 || (rows_ > 4 && blanks));
  const bool averaged = means == figures && varies && (figures > 1 || (figures == 1 && blanks));
  if (rows_ > 2 && (summed || averaged) && !continues_names(name, last_name_)) {
    suspect_row_ = rows_;
    suspect_line_ = row.line;
    suspect_kind_ = summed ? "sums" : "means";
  }
  last_name_ = name;
}

void TotalsWatch::finish() const {
  // Rows of means and of maxima may follow it.
  if (suspect_row_ == 0 || suspect_row_ + 3 < rows_) return;
  source_.warn(suspect_line_, fmt::format("the figures of this row are the {} of those above; it is read "
                                          "like the others, so delete it if it is a row of totals",
                                          suspect_kind_));
}

}  // namespace ninefold::formats
