using Npgsql;

namespace Anomaly.Storage.Sql;

/// <summary>A postgres:// URL. It may contain a password, which neither ToString nor any error shows.</summary>
internal sealed class PostgresAddress
{
    private const string TargetOption = "target_session_attrs";

    private static readonly Dictionary<string, string> KeywordsByOption = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["channel_binding"] = "Channel Binding",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["options"] = "Options",
    };

    private static readonly Dictionary<string, TargetSessionAttributes> Targets = new()
    {
        ["any"] = TargetSessionAttributes.Any,
        ["read-write"] = TargetSessionAttributes.ReadWrite,
        ["read-only"] = TargetSessionAttributes.ReadOnly,
        ["primary"] = TargetSessionAttributes.Primary,
        ["standby"] = TargetSessionAttributes.Standby,
        ["prefer-standby"] = TargetSessionAttributes.PreferStandby,
    };

    private static readonly string[] OtherOptions = ["host", "port", TargetOption];

    private readonly NpgsqlConnectionStringBuilder _connection = new()
    {
        ApplicationName = "anomaly",
        Timeout = 5,
        CommandTimeout = 30,
        MaxPoolSize = 16,
        GssEncryptionMode = GssEncryptionMode.Disable,
    };

    private PostgresAddress(Dictionary<string, string> options)
    {
        foreach (var (option, value) in options.Where(each => !OtherOptions.Contains(each.Key)))
        {
            Set(option, value);
        }

        Hosts = PostgresHost.ListOf(options["host"], options["port"]);
        _connection.Host = Hosts is [var only] ? only.Name : string.Join(',', Hosts);
        _connection.Port = Hosts[0].Port;
        Target = Targets.TryGetValue(options.GetValueOrDefault(TargetOption, "any"), out var target)
            ? target
            : throw new FormatException($"the URL's option {TargetOption} can be {string.Join(", ", Targets.Keys)}");
    }

    /// <summary>In the order in which they are tried.</summary>
    public IReadOnlyList<PostgresHost> Hosts { get; }

    /// <summary>Not part of the connection string, where Npgsql refuses it with a single host.</summary>
    public TargetSessionAttributes Target { get; }

    public string ConnectionString => _connection.ConnectionString;

    /// <exception cref="FormatException">Says what is expected.</exception>
    public static PostgresAddress Parse(string text) => new(PostgresUrl.KeywordsOf(text));

    public override string ToString() => $"{string.Join(',', Hosts)}/{_connection.Database}";

    private void Set(string option, string value)
    {
        if (!KeywordsByOption.TryGetValue(option, out var keyword))
        {
            var options = OtherOptions.Concat(KeywordsByOption.Keys);
            throw new FormatException($"the URL's options can be {string.Join(", ", options)}");
        }

        // An empty value leaves the choice to a variable such as PGPASSWORD.
        if (value.Length == 0)
        {
            return;
        }

        try
        {
            _connection[keyword] = option == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (ArgumentException)
        {
            throw new FormatException($"the URL's option {option} has a value that PostgreSQL does not know");
        }
    }
}
