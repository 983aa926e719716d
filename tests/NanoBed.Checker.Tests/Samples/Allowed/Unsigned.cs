// The remedies that NB013 names, and unsigned arithmetic that needs none.
public static class Sample
{
    private static uint _nowMs = 5;
    private static uint _dueMs = 21;
    private static ushort _reading = 100;
    private static long _mean = 2048;
    private static int _lateMs;

    public static string Run()
    {
        _lateMs = (int)(_nowMs - _dueMs);
        long[] results =
        [
            _lateMs >> 1,
            (int)(long)(_nowMs - _dueMs) >> 1,
            ((long)(int)_reading - _mean) >> 4,
            (-_mean + _reading) >> 4,
            (int)(_nowMs - _dueMs) < 0 ? 1 : 0,
            (int)(_nowMs - _dueMs) / 3 == -5 ? 1 : 0,
            (_nowMs - _dueMs) >> 1,
            (_nowMs - _dueMs) % 7,
            (int)((_nowMs - _dueMs) >> 8) % 7,
            (int)(_dueMs & 0xFF) >> 1,
            (byte)((int)(_nowMs - _dueMs) >> 24),
            ((int)(_nowMs - _dueMs) >> 24) & 0xFF,
            (_reading - 2048) >> 4,
        ];
        var text = "";
        foreach (var result in results)
        {
            text += result + " ";
        }

        return text;
    }
}
