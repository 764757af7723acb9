// The commands that print the rows of a query.
#include <fmt/format.h>

#include <iostream>

#include "gyroflux/campaign/progress.hpp"
#include "gyroflux/parallel/stop_request.hpp"
#include "gyroflux/queries/query.hpp"
#include "options.hpp"

namespace gyroflux {
namespace {

/// A stop signal ends the table early.
ExitCode print(const Query& query, Format format) {
  TableWriter table(std::cout, format, query.columns);
  bool any_ok = false;
  bool any_failed = false;
  const RowVisitor add = [&](const std::vector<Cell>& row, Status status) {
    table.add(row);
    any_ok = any_ok || status == Status::Ok;
    any_failed = any_failed || (status != Status::Ok && status != Status::NoOrbit);
  };
  catch_stop_signals();
  for (const Request& request : query.requests) {
    try {
      throw_if_signalled();
      query.visit_rows(request, add, throw_if_signalled);
    } catch (const Signalled& signal) {
      table.finish();
      note(fmt::format("stopped by {} after {} of {}", describe_stop(signal.cause),
                       &request - query.requests.data(), counted(query.requests.size(), "orbit")));
      return ExitCode::Stopped;
    }
  }
  table.finish();
  return any_ok && !any_failed ? ExitCode::Finished : ExitCode::Failed;
}

Command printing(const QueryKind& kind, const char* name, const char* summary,
                 const char* example) {
  return {.name = name,
          .summary = summary,
          .example = example,
          .options = joined({key_options(kind.use), kind.own_options, {format_option()}}),
          .serial = [kind](const Arguments& arguments) {
            const Query query = kind.make(arguments, read_motions(arguments, kind.use));
            return print(query, read_format(arguments));
          }};
}

}  // namespace

Command orbit_command() {
  return printing(orbit_query(), "orbit",
                  "Print the data of circular, eccentric and inclined orbits",
                  "gyroflux orbit --dynamics T,P,OKS,Ham --sigma -0.9,0.9 --r 6,10");
}

Command isco_command() {
  return printing(isco_query(), "isco", "Print the innermost stable circular orbits",
                  "gyroflux isco --dynamics T,P,OKS,Ham,HamAna,BFG --sigma -0.9:0.9:10");
}

Command energetics_command() {
  return printing(energetics_query(), "energetics",
                  "Print the binding energy and its spin parts against frequency",
                  "gyroflux energetics --dynamics T,OKS,HamAna --sigma 0.9 --x 0.02:0.18:9");
}

Command trajectory_command() {
  return printing(
      trajectory_query(), "trajectory",
      "Integrate the equations of motion from an orbit (T, P, OKS, NW)",
      "gyroflux trajectory --dynamics T,P,OKS --sigma 0.5 --r 8 --orbits 100 --kick 1e-3");
}

Command worldline_command() {
  return printing(worldline_query(), "worldline",
                  "Print the path of a waveform, as a table that --path file reads",
                  "gyroflux worldline --path free --p 10 --e 0.3 --spin 0.5,0,0 --duration 100");
}

}  // namespace gyroflux
