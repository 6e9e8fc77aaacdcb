using Anomaly.Core;
using Anomaly.Storage.Sql;
using Npgsql;

namespace Anomaly.Storage.Tests;

[Collection(nameof(SharedDatabase))]
public sealed class PostgresUrlTests(SharedDatabase.Servers servers)
{
    private const string ReadOnly = "options=-c%20default_transaction_read_only%3Don";

    [Theory]
    [InlineData("postgres://u:secret@h1:5432,h2:5433/db", "h1:5432,h2:5433/db")]
    [InlineData("postgres://h1:6432,[2001:db8::1],h3/db", "h1:6432,[2001:db8::1]:5432,h3:5432/db")]
    [InlineData("postgres:///db?host=h1,::1&port=6432", "h1:6432,[::1]:6432/db")]
    [InlineData("postgres://other/x?host=h1,h2&port=1,2&dbname=db&password=secret", "h1:1,h2:2/db")]
    [InlineData("postgres:///db?host=h1:1,[::1]:2", "h1:1,[::1]:2/db")]
    [InlineData("postgres://u@/db?host=/var/run/postgresql", "/var/run/postgresql:5432/db")]
    [InlineData("postgres://u@%2Fvar%2Frun%2FPostgres:5433,h2/db", "/var/run/Postgres:5433,h2:5432/db")]
    [InlineData("postgresql://", "localhost:5432/")]
    public void Hosts_and_ports_are_paired_as_in_libpq(string url, string location) =>
        Assert.Equal(location, PostgresAddress.Parse(url).ToString());

    [Theory]
    [InlineData("postgres://h1,h2,h3/x?port=1,2", "one port for all hosts, or one for each")]
    [InlineData("postgres://h1:0,h2/x", "from 1 to 65535")]
    [InlineData("postgres://me:p@secret@db/x", "percent-encoded")]
    [InlineData("postgres://me:secret,h2/x", "percent-encoded")]
    [InlineData("postgres://db/x&password=secret", "must begin with ?")]
    [InlineData("postgres://db/x?user=me;password=secret", "separated by &")]
    [InlineData("postgres://db/x?target_session_attrs=secret", "can be any, read-write")]
    [InlineData("postgres://db/x?channel_binding=secret", "option channel_binding")]
    public void A_fault_is_explained_without_the_password(string url, string explanation)
    {
        var message = Assert.Throws<FormatException>(() => PostgresAddress.Parse(url)).Message;

        Assert.Contains(explanation, message);
        Assert.DoesNotContain("secret", message);
    }

    [PostgresFact]
    public async Task A_host_that_is_down_or_read_only_is_passed_over()
    {
        await using var readOnly = new PostgresServer();
        var first = await readOnly.NewDatabaseAsync();
        await ScalarAsync(first, "ALTER ROLE anomaly SET default_transaction_read_only = on");
        var second = await servers.Postgres.NewDatabaseAsync();
        var hosts = $"127.0.0.1:{FreePort.Next()},{new Uri(first).Authority},{new Uri(second).Authority}";
        var url = $"postgres://{new Uri(second).UserInfo}@{hosts}/postgres?target_session_attrs=read-write";

        Assert.Equal(new Uri(second).Port, await ScalarAsync(url, "SELECT inet_server_port()"));
    }

    [PostgresFact]
    public async Task A_running_store_goes_on_with_the_next_host_when_its_server_crashes()
    {
        await using var crashing = new PostgresServer();
        var first = new Uri(await crashing.NewDatabaseAsync());
        var second = new Uri(await servers.Postgres.NewDatabaseAsync());
        await using var store = new StoreFixture
        {
            PostgresUrl = $"postgres://{first.UserInfo}@{first.Authority},{second.Authority}/postgres",
        };
        await store.StartAsync();
        Assert.Equal(first.Port, await store.SqlAsync("SELECT inet_server_port()"));

        await crashing.StopAsync();

        // A query on a pooled connection to the old server fails first.
        await store.UntilAsync(() => AnswersFrom(store, second.Port));
        Assert.Equal(0, store.Log.CountOf("s3cret"));
    }

    [PostgresFact]
    public async Task A_socket_folder_works_as_an_option_as_the_host_and_in_a_list()
    {
        var tcp = await servers.Postgres.NewDatabaseAsync();
        var folder = (string)(await ScalarAsync(tcp, "SHOW unix_socket_directories"))!;
        var (port, encoded) = (new Uri(tcp).Port, Uri.EscapeDataString(folder));
        string[] urls =
        [
            $"postgres://anomaly@/postgres?host={folder}&port={port}",
            $"postgres://anomaly@{encoded}:{port}/postgres?target_session_attrs=primary",
            $"postgres://anomaly@127.0.0.1:{FreePort.Next()},{encoded}:{port}/postgres",
        ];

        foreach (var url in urls)
        {
            Assert.Equal(true, await ScalarAsync(url, "SELECT inet_client_addr() IS NULL"));
        }
    }

    [Theory]
    [InlineData("disable", ChannelBinding.Disable)]
    [InlineData("prefer", ChannelBinding.Prefer)]
    [InlineData("require", ChannelBinding.Require)]
    public void Channel_binding_reaches_the_driver(string value, ChannelBinding expected)
    {
        var address = PostgresAddress.Parse($"postgres://db/x?channel_binding={value}");

        Assert.Equal(expected, new NpgsqlConnectionStringBuilder(address.ConnectionString).ChannelBinding);
    }

    [PostgresFact]
    public async Task A_server_that_does_not_meet_the_options_is_refused_without_showing_the_password()
    {
        var url = await servers.Postgres.NewDatabaseAsync();
        var withDeadHost = url.Replace("@127", $"@127.0.0.1:{FreePort.Next()},127");
        (string Url, string Cause)[] cases =
        [
            ($"{url}?channel_binding=require", "(?i)channel ?binding"),
            ($"{url}?target_session_attrs=standby", "of the kind that target_session_attrs asks for"),
            ($"{url}?{ReadOnly}", "the server is read-only"),
            ($"{withDeadHost}-absent", "Connection refused.*does not exist"),
        ];

        foreach (var (refused, cause) in cases)
        {
            await using var store = new StoreFixture { PostgresUrl = refused };
            var message = (await Assert.ThrowsAsync<StorageException>(store.StartAsync)).Message;
            Assert.Matches(cause, message);
            Assert.DoesNotContain("s3cret", message);
        }
    }

    private static bool AnswersFrom(StoreFixture store, int port)
    {
        try
        {
            return Task.Run(() => store.SqlAsync("SELECT inet_server_port()")).GetAwaiter().GetResult() == port;
        }
        catch (StoreUnavailableException)
        {
            return false;
        }
    }

    private static async Task<object?> ScalarAsync(string url, string sql)
    {
        using var engine = new PostgresEngine(PostgresAddress.Parse(url));
        await using var connection = await engine.OpenAsync(CancellationToken.None);
        await using var command = connection.CreateCommand();
        command.CommandText = sql;
        return await command.ExecuteScalarAsync();
    }
}
