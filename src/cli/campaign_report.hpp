#pragma once

#include <vector>

#include "command.hpp"
#include "gyroflux/campaign/campaign.hpp"
#include "gyroflux/rows/table.hpp"
#include "result_output.hpp"

// What the commands that run a campaign have in common. The reports are for rank zero.
namespace gyroflux {

/// --check, and the size of the job that it is to foretell.
std::vector<Option> check_options();
bool wants_check(const Arguments& arguments);
Option profile_option();
Option retry_option();

/// Prints a warning if the catalog needs one.
void warn_of_doubtful_rows(const Catalog& catalog);

/// Says on standard error which rows are not ok, and returns the exit code. A shard may have no
/// row that is ok, since the others may have some.
ExitCode judge(const CampaignOutcome& outcome, bool is_shard = false);

/// For all ranks under --check: a row for each case with its estimates, and the totals on standard
/// error. It fails if a case would be refused, or is over its budget.
ExitCode check_plan(const Arguments& arguments, World& world, const Parameters& parameters,
                    const CampaignOptions& options, Format format);

/// For all ranks: prints the plan under --check, and otherwise runs the campaign and gives its
/// rows.
ExitCode check_or_run(const Arguments& arguments, World& world, Parameters parameters,
                      CampaignOptions options, const ResultOutput& output);

}  // namespace gyroflux
