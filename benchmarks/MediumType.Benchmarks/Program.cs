using System.Globalization;
using Benchmarks;
using Benchmarks.Clients;
using Benchmarks.Races;
using Benchmarks.Reporting;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
return args switch
{
    ["races", .. var words] => await Meeting.RunAsync(words),
    ["memory"] => await PeakMemory.CompareAsync(),
    ["memory", var side, var url] => await PeakMemory.ReadAsync(side, url),
    ["report"] => Report.Write(),
    _ => Runner.Run(args, "net10.0"),
};
