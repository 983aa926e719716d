namespace NanoBed.Protocol;

/// <summary>What a packet's payload holds. A reader skips the types that it does not know.</summary>
internal enum PacketType
{
    Device = 1,
    Piezo = 2,
    Mat = 3,
    Vitals = 4,
    Status = 5,
}
