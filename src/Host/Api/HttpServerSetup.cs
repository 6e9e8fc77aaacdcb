using System.Net;
using System.Net.Sockets;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Anomaly.Host.Api;

/// <summary>Configures the web server's socket and its limits.</summary>
internal static class HttpServerSetup
{
    public const int MaxBodyBytes = 64 << 10;

    /// <summary>What one connection may buffer of its input. The default is 1 MB, or 1 GB for all.</summary>
    private const int MaxReadAheadBytes = 64 << 10;

    private const int MaxHttp2Streams = 16;

    /// <summary>A client whose connection does not fit in the backlog retries only after a second.</summary>
    private const int Backlog = 4096;

    public static void Configure(SocketTransportOptions sockets)
    {
        sockets.CreateBoundListenSocket = Bind;
        sockets.Backlog = Backlog;
        sockets.MaxReadBufferSize = MaxReadAheadBytes;
    }

    public static void Configure(KestrelServerOptions server, SettingValues settings)
    {
        server.AddServerHeader = false;
        server.Limits.MaxRequestBodySize = MaxBodyBytes;
        server.Limits.Http2.MaxStreamsPerConnection = MaxHttp2Streams;
        server.Limits.Http2.InitialConnectionWindowSize = MaxReadAheadBytes;
        server.Limits.Http2.InitialStreamWindowSize = MaxReadAheadBytes;
        server.Listen(settings.Get(ApiSettings.Http), listener =>
        {
            if (HttpsCertificate.OptionsOf(settings) is { } https)
            {
                listener.UseHttps(https);
            }
        });
    }

    public static Socket Bind(EndPoint endpoint)
    {
        try
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(endpoint);
        }
        catch (SocketException failure)
        {
            var advice = failure.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => "the port is in use; stop the program that has it, or name another",
                SocketError.AccessDenied => "the port needs privileges; name one above 1023",
                SocketError.AddressNotAvailable => "this machine has no such address; name one of its own",
                _ => $"{failure.Message}; name another address",
            };
            throw new CommandException(ExitStatus.Failed, $"cannot serve HTTP on {endpoint}: {advice} with --http");
        }
    }
}
