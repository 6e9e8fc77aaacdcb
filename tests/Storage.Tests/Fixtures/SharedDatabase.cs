using System.Reflection;
using Xunit.Sdk;

namespace Anomaly.Storage.Tests;

public enum Engine
{
    Sqlite,
    Postgres,
}

/// <summary>One PostgreSQL for all the store's tests, which therefore run one after another.</summary>
[CollectionDefinition(nameof(SharedDatabase))]
public sealed class SharedDatabase : ICollectionFixture<SharedDatabase.Servers>
{
    public sealed class Servers : IAsyncLifetime
    {
        internal PostgresServer Postgres { get; } = new();

        public Task InitializeAsync() => Task.CompletedTask;

        public async Task DisposeAsync() => await Postgres.DisposeAsync();

        internal async Task<T> NewAsync<T>(Engine engine)
            where T : StoreFixture, new() =>
            new() { PostgresUrl = engine == Engine.Sqlite ? null : await Postgres.NewDatabaseAsync() };

        internal async Task<T> StartAsync<T>(Engine engine)
            where T : StoreFixture, new()
        {
            var store = await NewAsync<T>(engine);
            await store.StartAsync();
            return store;
        }
    }
}

internal sealed class OnSqliteAttribute : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine.Sqlite]];
}

internal sealed class OnPostgresAttribute : DataAttribute
{
    public OnPostgresAttribute() => Skip = PostgresServer.SkipReason;

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[Engine.Postgres]];
}
