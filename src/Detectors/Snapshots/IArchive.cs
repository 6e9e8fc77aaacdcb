namespace Anomaly.Detectors.Snapshots;

/// <summary>
/// Saves or loads named values, so that one method can do both. The names, and the member names of the stored types,
/// are part of the snapshot format: add new ones, but never rename one.
/// </summary>
public interface IArchive
{
    /// <returns>The value itself when saving. When loading, the saved one, if there is one of this name.</returns>
    T Keep<T>(string name, T value);

    /// <summary>An archive whose names cannot collide with this one's.</summary>
    IArchive Part(string name);
}

/// <summary>An object whose learned state must survive a restart.</summary>
public interface IPersistent
{
    /// <summary>Saves the state, or loads it into a newly created object.</summary>
    void Persist(IArchive archive);
}
