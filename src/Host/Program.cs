using Anomaly.Host.Commands;
using Anomaly.Host.Terminal;

return await CommandLine.RunAsync(args, ProcessContext.OfProcess());
