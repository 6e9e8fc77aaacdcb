using Anomaly.Core;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Telemetry;

internal enum LogFormat
{
    Plain,
    Json,
    Journal,
}

internal enum Verbosity
{
    Debug,
    Info,
    Warning,
    Error,
}

internal enum OtlpProtocol
{
    Http,
    Grpc,
}

internal static class TelemetrySettings
{
    public static readonly Setting<Verbosity> Level = new(
        "log-level", "debug|info|warning|error", "The lowest level that is logged. Default: info.",
        Verbosity.Info, ValueParser.Choice<Verbosity>);

    public static readonly Setting<LogFormat> Format = new(
        "log-format", "plain|json|journal", "How log lines are written; journal is for systemd. Default: plain.",
        LogFormat.Plain, ValueParser.Choice<LogFormat>);

    public static readonly Setting<Uri?> OtlpEndpoint = new(
        "otlp-endpoint", "URL", "An OpenTelemetry collector for metrics, traces and logs, such as http://host:4318.",
        null, ParseEndpoint);

    public static readonly Setting<OtlpProtocol> Protocol = new(
        "otlp-protocol", "http|grpc", "The protocol of --otlp-endpoint. Default: http.",
        OtlpProtocol.Http, ValueParser.Choice<OtlpProtocol>);

    // The error does not repeat the text, because it may contain a password.
    private static Uri ParseEndpoint(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", UserInfo: "" }
            ? url
            : throw new FormatException(
                "expected a URL such as http://127.0.0.1:4318; credentials go in OTEL_EXPORTER_OTLP_HEADERS");
}
