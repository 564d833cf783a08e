using Benchmarks;
using Benchmarks.Reporting;

return args switch
{
    ["report"] => Report.Write(),
    ["paired"] => await Paired.RunAsync(),
    _ => Runner.Run(args, "net10.0"),
};
