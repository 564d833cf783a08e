using Benchmarks;

// In process, because the project that BenchmarkDotNet generates would pick the net10.0 build of the core.
return Runner.Run([.. args, "--inProcess"], "netstandard2.0");
