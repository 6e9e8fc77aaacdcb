using System.Text;
using System.Text.Json;
using System.Threading.Channels;
using Anomaly.Core;
using Anomaly.Host.Api;

namespace Anomaly.Host.Storage.Routes;

/// <summary>Sends each event to the readers of /events, and disconnects a reader that falls too far behind.</summary>
internal sealed class IncidentEventBroadcaster : IIncidentListener
{
    public const int MaxReaders = 100;
    public const int MaxBehind = 2000;

    private readonly Lock _gate = new();
    private readonly Dictionary<Channel<byte[]>, Action> _readers = [];

    public static byte[] EventOf(Incident incident) => EventOf("incident", IncidentResponses.Record(incident));

    public void OnIncident(Incident incident) => Publish(() => EventOf(incident));

    public void OnVerdict(VerdictView verdict) =>
        Publish(() => EventOf("verdict", JsonSerializer.SerializeToUtf8Bytes(verdict, ApiJson.Options)));

    /// <param name="cutOff">Called once if the reader falls behind, and never after it has left.</param>
    /// <returns>Null if there are too many readers.</returns>
    public Channel<byte[]>? Join(Action cutOff)
    {
        lock (_gate)
        {
            if (_readers.Count >= MaxReaders)
            {
                return null;
            }

            var reader = Channel.CreateBounded<byte[]>(MaxBehind);
            _readers.Add(reader, cutOff);
            return reader;
        }
    }

    public void Leave(Channel<byte[]> reader)
    {
        lock (_gate)
        {
            _readers.Remove(reader);
        }
    }

    private static byte[] EventOf(string type, byte[] json) =>
        [.. Encoding.UTF8.GetBytes($"event: {type}\ndata: "), .. json, .. "\n\n"u8];

    private void Publish(Func<byte[]> write)
    {
        lock (_gate)
        {
            byte[]? written = null;
            foreach (var (reader, cutOff) in _readers.ToList())
            {
                if (!reader.Writer.TryWrite(written ??= write()))
                {
                    _readers.Remove(reader);
                    cutOff();
                }
            }
        }
    }
}
