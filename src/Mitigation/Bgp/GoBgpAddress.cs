namespace Anomaly.Mitigation.Bgp;

internal sealed record GoBgpAddress(string Host, int Port)
{
    public static GoBgpAddress Parse(string text) =>
        Uri.TryCreate($"grpc://{text}", UriKind.Absolute, out var uri)
        && uri is { Port: > 0, PathAndQuery: "/", UserInfo: "", Fragment: "" }
            ? new GoBgpAddress(uri.IdnHost, uri.Port)
            : throw new FormatException($"'{text}' is not a host and a port, such as 127.0.0.1:50051");
}
