<?php
// Accounts and reset tokens in files. Of the first two accounts, each one's email and password are its name.

use Illuminate\Auth\GenericUser;
use Illuminate\Auth\Notifications\ResetPassword;
use Illuminate\Auth\Notifications\VerifyEmail;
use Illuminate\Auth\Passwords\TokenRepositoryInterface;
use Illuminate\Contracts\Auth\Authenticatable;
use Illuminate\Contracts\Auth\CanResetPassword;
use Illuminate\Contracts\Auth\MustVerifyEmail;
use Illuminate\Contracts\Auth\UserProvider;

/** Hidden files, so that the end of all sessions leaves them. */
function kept(string $name, ?array $value = null): ?array
{
    $file = getenv('DATA_FOLDER') . '/.' . md5($name);
    if ($value !== null) file_put_contents($file, json_encode($value));
    return is_file($file) ? json_decode(file_get_contents($file), true) : null;
}

class Account extends GenericUser implements CanResetPassword, MustVerifyEmail
{
    public function save(array $changes = []) { kept("user $this->id", $this->attributes = $changes + $this->attributes); }
    public function getKey() { return $this->id; }
    public function getEmailForPasswordReset() { return $this->email; }
    public function getEmailForVerification() { return $this->email; }
    public function hasVerifiedEmail() { return $this->is_verified; }
    public function markEmailAsVerified() { $this->save(['is_verified' => true]); }
    public function sendEmailVerificationNotification() { $this->mail(new VerifyEmail()); }
    public function sendPasswordResetNotification($token) { $this->mail(new ResetPassword($token)); }
    private function mail($notification) { kept('mail', [$notification->toMail($this)->actionUrl]); }
}

class Accounts implements UserProvider
{
    public function retrieveById($id)
    {
        $first = in_array($id, ['admin', 'editor']) ? ['id' => $id, 'email' => $id, 'password' => sha1($id), 'is_verified' => true] : null;
        $fields = kept("user $id") ?? $first;
        return $fields ? new Account($fields + ['remember_token' => "token-of-$id"]) : null;
    }

    public function retrieveByToken($id, $token)
    {
        return $token === "token-of-$id" ? $this->retrieveById($id) : null;
    }

    public function updateRememberToken(Authenticatable $user, $token) {}

    /** An account's id is its address, with a dash for each sign. */
    public function retrieveByCredentials(array $credentials)
    {
        return $this->retrieveById(preg_replace('/\W/', '-', $credentials['email'] ?? $credentials['username']));
    }

    public function validateCredentials(Authenticatable $user, array $credentials)
    {
        return sha1($credentials['password']) === $user->password;
    }
}

class ResetTokens implements TokenRepositoryInterface
{
    public function create(CanResetPassword $user) { return kept("reset $user->id", [bin2hex(random_bytes(32))])[0]; }
    public function exists(CanResetPassword $user, $token) { return kept("reset $user->id") === [$token]; }
    public function recentlyCreatedToken(CanResetPassword $user) { return false; }
    public function delete(CanResetPassword $user) { kept("reset $user->id", []); }
    public function deleteExpired() {}
}
