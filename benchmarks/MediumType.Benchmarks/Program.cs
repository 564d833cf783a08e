using Benchmarks;

return Runner.Run(args, "net10.0");
