using System.Collections.Concurrent;

namespace Anomaly.Actors.Nodes;

/// <summary>Routes each type of message to its handler on this node. No handler may block.</summary>
internal sealed class NodeMessageHandlers
{
    private readonly ConcurrentDictionary<Type, Func<INodeMessage, Task<INodeMessage?>>> _handlers = [];

    public void Subscribe<T>(Action<T> handle)
        where T : INodeMessage => Handle<T>(message =>
        {
            handle(message);
            return null;
        });

    public void Handle<T>(Func<T, INodeMessage?> handler)
        where T : INodeMessage => HandleLater<T>(message => Task.FromResult(handler(message)));

    public void HandleLater<T>(Func<T, Task<INodeMessage?>> handler)
        where T : INodeMessage => _handlers[typeof(T)] = message => handler((T)message);

    /// <returns>Null if there is no answer, as while the node is starting.</returns>
    public Task<INodeMessage?> DispatchAsync(INodeMessage message) =>
        _handlers.GetValueOrDefault(message.GetType())?.Invoke(message) ?? Task.FromResult<INodeMessage?>(null);
}
