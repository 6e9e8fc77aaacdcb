namespace Anomaly.Host.Api;

internal sealed record ApiError(string Error);
