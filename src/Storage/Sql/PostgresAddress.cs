using System.Web;
using Npgsql;

namespace Anomaly.Storage.Sql;

/// <summary>A postgres:// URL. It may contain a password, which neither ToString nor any error shows.</summary>
internal sealed class PostgresAddress
{
    private const string Form = "postgres://USER:PASSWORD@HOST:PORT/DATABASE";

    private static readonly Dictionary<string, string> KeywordsByOption = new()
    {
        ["host"] = "Host",
        ["port"] = "Port",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["options"] = "Options",
    };

    private readonly NpgsqlConnectionStringBuilder _connection;

    private PostgresAddress(NpgsqlConnectionStringBuilder connection) => _connection = connection;

    public string ConnectionString => _connection.ConnectionString;

    /// <exception cref="FormatException">Says what is expected.</exception>
    public static PostgresAddress Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url.Scheme is not ("postgres" or "postgresql")
            || url.Port == 0
            || url.Fragment.Length > 0
            || url.PathAndQuery.Split('?')[0].Contains('@'))
        {
            throw new FormatException($"expected {Form}, with any of @ / ? # in the password percent-encoded");
        }

        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var connection = new NpgsqlConnectionStringBuilder
        {
            Host = url.Host.Length > 0 ? url.IdnHost : "localhost",
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = user[0].Length > 0 ? user[0] : null,
            Password = user.ElementAtOrDefault(1),
            Database = url.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(url.AbsolutePath[1..]) : null,
            ApplicationName = "anomaly",
            Timeout = 5,
            CommandTimeout = 30,
            MaxPoolSize = 16,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        var options = HttpUtility.ParseQueryString(url.Query.Replace("+", "%2B", StringComparison.Ordinal));
        foreach (var option in options.AllKeys)
        {
            Set(connection, option ?? "", options[option] ?? "");
        }

        return new PostgresAddress(connection);
    }

    public override string ToString() => $"{_connection.Host}:{_connection.Port}/{_connection.Database}";

    private static void Set(NpgsqlConnectionStringBuilder connection, string option, string value)
    {
        if (!KeywordsByOption.TryGetValue(option, out var keyword))
        {
            throw new FormatException($"the URL's options can be {string.Join(", ", KeywordsByOption.Keys)}");
        }

        try
        {
            connection[keyword] = option == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (ArgumentException)
        {
            throw new FormatException($"the URL's option {option} has a value that PostgreSQL does not know");
        }
    }
}
