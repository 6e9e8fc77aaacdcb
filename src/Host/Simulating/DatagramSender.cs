using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using Anomaly.Host.Terminal;
using Anomaly.Simulation;

namespace Anomaly.Host.Simulating;

/// <summary>Sends export datagrams to a collector over UDP, at the times that the schedule gives.</summary>
internal sealed class DatagramSender(CollectorAddress collector, SendSchedule pace, TextWriter log)
{
    private bool _wasRefused;

    public void Run(IEnumerable<ExportDatagram> datagrams, CancellationToken cancellation)
    {
        try
        {
            using var socket = collector.Connect();
            SendAll(socket, datagrams, cancellation);
        }
        catch (SocketException failure)
        {
            throw new CommandException(ExitStatus.Failed, $"cannot send to {collector}: {failure.Message}");
        }
    }

    private void SendAll(Socket socket, IEnumerable<ExportDatagram> datagrams, CancellationToken cancellation)
    {
        var (records, count) = (0L, 0L);
        var clock = Stopwatch.StartNew();
        foreach (var datagram in datagrams)
        {
            if (pace.Next(datagram) - clock.Elapsed is { TotalMilliseconds: >= 1 } early)
            {
                cancellation.WaitHandle.WaitOne(early);
            }

            cancellation.ThrowIfCancellationRequested();
            Send(socket, datagram.Payload);
            records += datagram.Records;
            count++;
        }

        var seconds = clock.Elapsed.TotalSeconds;
        log.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"anomaly: sent {records:N0} records in {count:N0} datagrams to {collector} in {seconds:N1} s"));
    }

    /// <summary>Like a router, it keeps sending while the collector is down.</summary>
    private void Send(Socket socket, byte[] payload)
    {
        // "Connection refused" refers to an earlier datagram, but it blocks this one, so send it again.
        while (!TrySend(socket, payload))
        {
            if (!_wasRefused)
            {
                log.WriteLine($"anomaly: warning: nothing listens at {collector}; sending continues");
            }

            _wasRefused = true;
        }
    }

    private static bool TrySend(Socket socket, byte[] payload)
    {
        socket.Send(payload, SocketFlags.None, out var error);
        return error switch
        {
            SocketError.Success => true,
            SocketError.ConnectionRefused or SocketError.ConnectionReset => false,
            _ => throw new SocketException((int)error),
        };
    }
}
