#include "ballast/cli/trace_file.h"

#include "ballast/text/file.h"
#include "ballast/text/tables/csv.h"

namespace ballast::cli {

void write_trace(const models::Trace& trace, const std::string& file) {
  if (trace.series.empty())
    throw InputError("--trace: this model has no hourly flows; only built-in energy systems do");
  text::CsvWriter csv;
  csv.cells(trace.names).end_row();
  for (std::size_t step = 0; step < trace.series[0].size(); ++step) {
    for (const std::vector<double>& series : trace.series) csv.cell(series[step]);
    csv.end_row();
  }
  text::write_bytes(file, csv.text());
}

}  // namespace ballast::cli
