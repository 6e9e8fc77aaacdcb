using System.Collections.Concurrent;

namespace Anomaly.Actors.Nodes;

/// <summary>Connects each type of message with the part of this node that handles it. No handler may block.</summary>
public sealed class Switchboard
{
    private readonly ConcurrentDictionary<Type, Func<INodeMessage, Task<INodeMessage?>>> _handlers = [];

    public void Hear<T>(Action<T> hear)
        where T : INodeMessage => Answer<T>(message =>
        {
            hear(message);
            return null;
        });

    public void Answer<T>(Func<T, INodeMessage?> answer)
        where T : INodeMessage => AnswerLater<T>(message => Task.FromResult(answer(message)));

    public void AnswerLater<T>(Func<T, Task<INodeMessage?>> answer)
        where T : INodeMessage => _handlers[typeof(T)] = message => answer((T)message);

    /// <returns>Null if there is no answer, as while the node is starting.</returns>
    internal Task<INodeMessage?> HandleAsync(INodeMessage message) =>
        _handlers.GetValueOrDefault(message.GetType())?.Invoke(message) ?? Task.FromResult<INodeMessage?>(null);
}
