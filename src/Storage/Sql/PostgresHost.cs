using System.Globalization;
using System.Net;
using Npgsql;

namespace Anomaly.Storage.Sql;

/// <param name="Name">A host name, an address, or the folder of a Unix socket.</param>
internal sealed record PostgresHost(string Name, int Port)
{
    /// <summary>Pairs libpq's lists of hosts and ports. A single port applies to all hosts.</summary>
    /// <exception cref="FormatException">Says what is expected, and quotes nothing.</exception>
    public static IReadOnlyList<PostgresHost> ListOf(string hostList, string portList)
    {
        var names = hostList.Split(',', StringSplitOptions.TrimEntries);
        var ports = portList.Split(',', StringSplitOptions.TrimEntries);
        if (ports.Length != 1 && ports.Length != names.Length)
        {
            throw new FormatException("the URL must have one port for all hosts, or one for each");
        }

        return [.. names.Select((name, index) => Of(name, ports.Length == 1 ? ports[0] : ports[index]))];
    }

    /// <summary>As an item of Npgsql's list of hosts.</summary>
    public override string ToString() => Name.Contains(':') && !IsFolder(Name) ? $"[{Name}]:{Port}" : $"{Name}:{Port}";

    private static PostgresHost Of(string name, string port)
    {
        // The option "host" may carry its own port, as in Npgsql's connection strings.
        var colon = name.LastIndexOf(':');
        var hasPort = colon > 0 && (name.IndexOf(':') == colon || name[colon - 1] == ']');
        if (hasPort && !IsFolder(name))
        {
            (name, port) = (name[..colon], name[(colon + 1)..]);
        }

        if (name is ['[', .. var address, ']'] && IPAddress.TryParse(address, out _))
        {
            name = address;
        }

        return new PostgresHost(name.Length > 0 ? name : "localhost", PortOf(port));
    }

    private static bool IsFolder(string name) => name.StartsWith('/');

    private static int PortOf(string text)
    {
        if (text.Length == 0)
        {
            return NpgsqlConnection.DefaultPort;
        }

        return ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : throw new FormatException("the URL's option port, or a port after a host, is not from 1 to 65535");
    }
}
