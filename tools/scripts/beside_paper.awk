# Joins two CSV files: the paper's fluxes, then rows by m. Fails if a row has no partner.
BEGIN {
  FS = ","
  layout = "%-9s %5s %6s %2s %11s %8s %7s %11s\n"
  printf layout, "dynamics", "r", "sigma", "m", "flux_hat", "error", "paper", "difference"
}
function cell(name) { return $(column[name]) }
FNR == 1 {
  for (i = 1; i <= NF; i++) column[$i] = i
  next
}
{ key = cell("dynamics") " " (cell("r") + 0) " " (cell("sigma") + 0) " " (cell("m") + 0) }
NR == FNR {
  paper[key] = cell("flux_hat")
  next
}
cell("status") != "ok" || cell("a") + 0 != 0 || !(key in paper) {
  print "nothing to compare for " $0 > "/dev/stderr"
  failed = 1
  next
}
{
  compared++
  printf layout, cell("dynamics"), cell("r") + 0, cell("sigma") + 0, cell("m"),
    sprintf("%.7f", cell("flux_hat")), sprintf("%.0e", cell("error")), paper[key],
    sprintf("%+.2f%%", 100 * (cell("flux_hat") / paper[key] - 1))
}
END { exit (failed || !compared) }
