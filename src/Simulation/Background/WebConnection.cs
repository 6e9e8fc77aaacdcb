using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>One connection of a browser or an app, over TCP or QUIC.</summary>
internal static class WebConnection
{
    public const long LongestDuration = 3 * Period.Minute;

    public static Conversation Draw(Endpoint client, Address server, long start, long packets, Prng random)
    {
        // Small exchanges are mostly headers, and the larger a transfer, the fuller its packets.
        var fullness = packets / (packets + 12.0);
        var packetSize = (int)(Transfer.FullPacket * fullness * random.Uniform(0.8, 1));
        var transfer = new Transfer(start, DrawDuration(packets, random), packets, packetSize)
        {
            IsUpload = random.NextBool(0.08),
            RequestBytes = random.Between(300, 1200),
        };

        if (random.NextBool(0.3))
        {
            return Conversation.Udp(client, new Endpoint(server, 443), transfer);
        }

        var port = random.NextBool(0.08) ? 80 : 443;
        return Conversation.Tcp(client, new Endpoint(server, (ushort)port), transfer);
    }

    private static long DrawDuration(long packets, Prng random)
    {
        var packetsPerSecond = 100 + random.Rank(3000, skew: 2);
        var idle = 50 + random.Rank(30_000, skew: 5);
        return Math.Min(idle + (packets * Period.Second / packetsPerSecond), LongestDuration);
    }
}
